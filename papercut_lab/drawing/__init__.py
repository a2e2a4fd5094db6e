"""The theme, and the plain shapes that every chart is made of."""
