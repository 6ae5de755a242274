"""Reading results files of format 1, which pickled and digested the internals of release 0.1.0.

Those internals are restated here, in terms of the stored fields of ``value_classes``.
"""
