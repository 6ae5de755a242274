# Used only by other compiled modules, through _skeleton.pxd.
