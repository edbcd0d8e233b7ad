"""The modules of earlier releases. mip keeps no record, so its files are known by these names.

Before a module is moved or removed, its name has to be here.
"""

_FLAT = """
    __init__ _background _bitbang _busio _checks _chip _clock _digitalio _effect _frame _frame_viper _i2c _lookup
    _lookup_viper _mark _mcu _pins _pio _rgb _row _shade _shade_viper _stages _view _wire_pio _wire_python
    _wire_rp2pio _wire_thumb _wire_viper channels color effects gamma group is31fl3193 m13551 pixels products
    pwmchannel sn3112 sn3218
"""
_IN_FOLDERS = """
    _core/__init__ _core/arranging _core/checks _core/chip _core/color_forms _core/connect _core/curve _core/frames
    _core/gradient _core/i2c _core/indexing _core/joining _core/layout _core/level_view _core/messages _core/rgb
    _core/row _core/sdb _core/stages _core/takeover _core/verbs _core/view _kernels/chase _kernels/chase_viper
    _kernels/fade _kernels/fade_viper _kernels/fire _kernels/fire_viper _kernels/gradient _kernels/gradient_viper
    _kernels/lookup _kernels/lookup_viper _kernels/pack _kernels/pack_viper _kernels/rainbow _kernels/rainbow_viper
    _kernels/runs _kernels/runs_viper _kernels/shade _kernels/shade_viper _kernels/unpack _kernels/unpack_viper
    _ports/__init__ _ports/buffers _ports/bus _ports/bus_identity _ports/clock _ports/digitalio_pin _ports/directory
    _ports/gpio _ports/pads _ports/pins _ports/processor _ports/thread_timer _ports/timer effects/__init__
    effects/_background effects/_blink effects/_breathe effects/_breathecolors effects/_chase effects/_composite
    effects/_cycle effects/_effect effects/_fade effects/_fire effects/_fixed effects/_foreground effects/_messages
    effects/_pacing effects/_periodic effects/_play effects/_rainbow effects/_sequence effects/_steps
    effects/_together effects/_twinkle m13551/__init__ m13551/_backends m13551/_bitbang m13551/_line m13551/_paced
    m13551/_pio m13551/_python m13551/_rp2pio m13551/_thumb m13551/_viper m13551/_wire
"""
MODULES = (_FLAT + _IN_FOLDERS).split()
