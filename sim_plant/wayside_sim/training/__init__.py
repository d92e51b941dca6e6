"""`wayside demo`: a site on virtual time, paced to the clock, with an instructor, a timetable and saved runs.

It builds on `trials`, and on the runtime's channel to the services. Only the command line imports it.
"""
