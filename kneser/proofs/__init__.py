"""Making, saving and verifying certificates. The checking itself is in `kneser.check`."""
