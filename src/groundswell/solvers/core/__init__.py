"""What every method shares: options, the search state, the protocol and the scheduler."""
