"""One module for each subcommand that does not follow from a record of `kneser.questions`.

A module's name, less any final underscore, is the command's. Its docstring is the help, whose first
line goes into ``kneser --help``. It defines ``configure(parser)``, which adds its arguments, and
``run(args)``, which returns the exit status. Most build a ``questions.Question`` and leave inputs,
batches and output to ``questions.answer_all``. Only the module of the chosen command is imported.
"""
