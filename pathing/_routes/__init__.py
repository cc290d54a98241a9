"""Standing requests: the order of work, and the tasks that answer routes and grow fields."""
