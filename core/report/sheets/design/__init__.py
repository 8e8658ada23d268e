"""What the sheets give before the calculations: drawings, inputs and the basis."""
