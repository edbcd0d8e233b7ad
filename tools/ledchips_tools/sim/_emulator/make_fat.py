"""On MicroPython's unix port, `make_fat.py SIZE FILE...` writes a FAT image to standard output."""

import os
import sys

import vfs

_SECTOR = 512


class Disk:
    def __init__(self, size: int) -> None:
        self.data = bytearray(size)

    def readblocks(self, block: int, buffer: bytearray) -> None:
        buffer[:] = self.data[block * _SECTOR : block * _SECTOR + len(buffer)]

    def writeblocks(self, block: int, buffer: bytearray) -> None:
        self.data[block * _SECTOR : block * _SECTOR + len(buffer)] = buffer

    def ioctl(self, operation: int, _: int) -> int:
        return {4: len(self.data) // _SECTOR, 5: _SECTOR}.get(operation, 0)


disk = Disk(int(sys.argv[1]))
vfs.VfsFat.mkfs(disk)
vfs.mount(vfs.VfsFat(disk), "/image")
for name in sys.argv[2:]:
    folder = "/image"
    for part in name.split("/")[:-1]:
        if part not in os.listdir(folder):
            os.mkdir(folder + "/" + part)
        folder += "/" + part
    with open(name, "rb") as source, open("/image/" + name, "wb") as copy:
        copy.write(source.read())
vfs.umount("/image")
sys.stdout.buffer.write(disk.data)
