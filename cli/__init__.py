"""The command line: arguments become a job, which runs and is reported on."""
