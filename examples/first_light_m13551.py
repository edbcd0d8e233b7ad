"""Find the bit order and colour order of an M13551 chain, by asking what you see.

The wire format is inferred from a datasheet whose figure is missing. Watch the chip nearest the board.
"""

import wiring

from ledchips import M13551

PIN = wiring.data  # or an SPI bus, such as machine.SPI(1, sck=machine.Pin(14), mosi=machine.Pin(15), polarity=1)
OE = None  # the pin that enables a tri-state buffer, if there is one. An SPI bus takes none

MEASURE = """Nothing fits. With an oscilloscope on the first chip's SDI, measure:
- the idle level: it must be half of VDD (two equal resistors);
- the pulses: highs above 0.7 VDD and lows below 0.3 VDD (at 5 V that needs a buffer);
- that the line is back in the middle after each pulse, and that SDO carries pulses too;
- on an SPI bus, that no pulse ends in a spike to the other level (if one does, delay MOSI).
If all that holds, the wire format is not the one inferred: please report a capture from a working controller."""


def ask(question: str, answers: str) -> str:
    while True:
        answer = input("%s [%s] " % (question, "/".join(answers))).strip().lower()[:1]
        if answer and answer in answers:
            return answer


def ask_length() -> int:
    while True:
        answer = input("How many chips are in the chain? ").strip()
        if answer.isdigit() and 1 <= int(answer) <= 4096:
            return int(answer)


def bit_order_fits(chain: M13551) -> bool:
    # Read backwards, 0x0F is 0xF0: the faint pattern would be the brighter one.
    chain[:3] = 0x0F, 0x0F, 0x0F
    if ask("Is the nearest chip lit, and no other?", "yn") == "n":
        return False
    chain[:3] = 0xF0, 0xF0, 0xF0
    return ask("Did it just get brighter?", "yn") == "y"


def colour_order(chain: M13551) -> str:
    order = ""
    for output in range(3):
        chain[:3] = [255 * (channel == output) for channel in range(3)]
        order += ask("Is it red, green, blue or something else?", "rgbs").upper()
    return order


def main() -> None:
    n = ask_length()
    for lsb_first in (True, False):
        with M13551(PIN, n, oe=OE, lsb_first=lsb_first, gamma=None) as chain:
            if bit_order_fits(chain):
                order = colour_order(chain)
                if sorted(order) == ["B", "G", "R"]:
                    print("chain = M13551(pin, %d, lsb_first=%s)" % (n, lsb_first))
                    print('pixels = Pixels(chain, "%s")' % order)
                    return
    print(MEASURE)


main()
