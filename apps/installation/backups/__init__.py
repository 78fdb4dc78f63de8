"""One archive of the database and the files, which either kind of database can load."""
