"""A hub on one Linux machine, for its own accounts: `jupyterhub -f jupyterhub_config.py`, as root.

Start it from the environment in which Papercut Lab is installed, with that on the PATH.
"""

c = get_config()  # noqa: F821

c.JupyterHub.bind_url = "http://127.0.0.1:8000"  # put a proxy with HTTPS in front of this
c.PAMAuthenticator.allowed_groups = {"papercut"}

# Each login brings the student's copy of the course up to date, and never overwrites their work.
c.Spawner.cmd = [
    "sh",
    "-c",
    'papercut lab papercut-course --copy-only; exec jupyterhub-singleuser "$@"',
    "sh",
]
c.Spawner.default_url = "/lab/tree/papercut-course"
c.Spawner.environment = {"PAPERCUT_WORKERS": "1"}  # a sweep keeps to one core
c.Spawner.http_timeout = 120  # a class logs in all at once
