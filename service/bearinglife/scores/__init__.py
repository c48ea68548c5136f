"""The ECL of each model on each campaign's default fit."""
