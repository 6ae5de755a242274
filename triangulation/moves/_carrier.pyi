# Used only by other compiled modules, through _carrier.pxd.
