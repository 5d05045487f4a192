"""The live page: one HTML file that runs the dashboard's views with no server and no network.

Python proves the eigenpairs, and records what only it can compute. In the browser, `server/` stands in for the
server behind the views' own scripts, and `engine/` labels starts in workers, with steps from the same trace as
the kernels.
"""
