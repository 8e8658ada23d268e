"""The immutable project. Values are in kip, inch, second and radian."""
