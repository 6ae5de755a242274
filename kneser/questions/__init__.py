"""One record for each question, which serves `prove`, sweeps, the command and the page.

Every file here but `record`, `subjects`, `catalogue` and the private ones defines ``QUESTIONS``.
All of them are imported together, so they name their functions by `record.lazy`, not by importing.
"""
