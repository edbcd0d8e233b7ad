"""CircuitPython's `watchdog`. The timer itself is `microcontroller.watchdog`."""


class WatchDogMode:
    RAISE, RESET = "raise", "reset"
