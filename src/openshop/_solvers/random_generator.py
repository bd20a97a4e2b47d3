"""Random numbers that are the same compiled and interpreted, on every machine."""


class RandomGenerator:
    """A linear congruential generator of 31 bits, so that no product passes 2^62."""

    def __init__(self, seed: int) -> None:
        self.state = seed

    def below(self, bound: int) -> int:
        """A number from 0 to bound - 1, taken from the high bits. Needs bound < 2^31."""
        self.state = (self.state * 1103515245 + 12345) & 0x7FFFFFFF
        return (self.state * bound) >> 31
