"""One module for each diagnostic: its check, its fixes and its explanation."""
