"""One question asked of a long list: on local processes or a cluster, in order, and resumably."""
