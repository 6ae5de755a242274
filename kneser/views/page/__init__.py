"""The page that ``kneser view`` writes: one HTML file that needs no network and no server."""
