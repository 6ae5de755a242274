# Used only by other compiled modules, through _interior.pxd.
