"""The dialogs of the Hull workspace."""
