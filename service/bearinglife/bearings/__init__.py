"""A bearing's ratings, geometry and operating conditions."""
