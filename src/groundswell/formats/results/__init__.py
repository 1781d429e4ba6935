"""Results as JSON, with every setting that is needed to replay them."""

FORMAT = 1
SETTINGS = (
    *("rule", "diffusion", "action", "tie_break", "unique", "rounds"),
    *("turnout", "adoption", "chance"),
)
"""What a scenario is solved under. These are keys of the JSON, and keywords of the API."""
