"""What every certificate needs: reading, arithmetic, triangulations and search trees."""
