"""What do the names in a program stand for, and which may be slips?"""
