"""Production trials. Run each from bench/, as in `python3 -m trials.chaos`; it exits 1 if its claim fails.

They need Linux, and start and end their own servers on loopback.
"""
