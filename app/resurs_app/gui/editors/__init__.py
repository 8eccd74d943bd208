"""The widgets that edit the declared fields."""
