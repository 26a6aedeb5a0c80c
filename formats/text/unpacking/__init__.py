"""Getting at the data in a stored file: archives, workbooks, and downloads that hold no data."""
