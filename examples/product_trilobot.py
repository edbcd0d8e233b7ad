"""A Trilobot's underlights."""

import wiring

from ledchips.products import Trilobot

robot = Trilobot(wiring.i2c)
robot.underlights = "white"
robot.rear_left = robot.rear_right = "red"
