"""Files that hold more than triangulations: reading surfaces and angles, and all writing."""
