"""The job queue. PostgreSQL holds the truth; Redis carries only job ids.

To avoid deadlocks, whatever changes both a job and its steps locks the job first.
"""
