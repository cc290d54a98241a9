"""What all kinds of follower share: their orders, options, states and callbacks."""
