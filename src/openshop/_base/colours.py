"""The colours of every view."""

# Paul Tol's "muted" scheme, which was designed for colour-blind readers, and a grey.
COLOURS = ["#88CCEE", "#CC6677", "#DDCC77", "#117733", "#332288"]
COLOURS += ["#44AA99", "#882255", "#999933", "#AA4499", "#BBBBBB"]
_DARK = {"#117733", "#332288", "#882255", "#AA4499"}
INK, FAINT, RULE, ACCENT, RENTED = "#1c2430", "#5b6675", "#dde2e8", "#332288", "#eeedf7"
BUSY, RESTING = "#6699CC", "#fdf0d5"


def ink_on(colour: str) -> str:
    return "#ffffff" if colour in _DARK else INK
