"""Reading and writing values. Inside the program all are in kip, inch, second and radian."""
