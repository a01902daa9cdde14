"""The child process. Each job has a module here with a function `perform(setup, request, report)`."""
