"""The calendar on which soldiers mark their wishes. The wishes live in `preferences`."""
