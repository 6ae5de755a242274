"""What operations carry along: peripheral curves, and the images of parts."""
