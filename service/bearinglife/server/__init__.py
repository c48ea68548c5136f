"""The processes of a running service: embedded servers, the web server, and their supervisor."""
