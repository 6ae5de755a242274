"""Pictures, and the page that ``kneser view`` writes. Floats here only place ink."""
