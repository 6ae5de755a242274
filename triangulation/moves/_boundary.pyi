# Used only by other compiled modules, through _boundary.pxd.
