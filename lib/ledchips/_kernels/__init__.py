"""The loops that run once a channel. Each plain module has a viper twin, which serves where it loads."""
