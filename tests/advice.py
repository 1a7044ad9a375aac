"""Follows a message's advice as a user would: by typing each `key = value` that it proposes."""

import re

import tomli

VALUE = r'"[^"]*"|true\b|false\b|-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|\[[^\]]*\]'
PROPOSAL = re.compile(rf"(?<![\w.\]])([a-z_][\w.\[\]]*) = ({VALUE})")


def proposals(message):
    """The keys and values that a message proposes, in order, as overrides for `camcog.load`."""
    return {key: tomli.loads(f"v = {value}")["v"] for key, value in PROPOSAL.findall(message)}
