import os
import tempfile

from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# The user's own models are neither seen nor touched.
_NO_MODELS = tempfile.TemporaryDirectory(prefix="lacuna-models-")
os.environ["LACUNA_MODELS"] = _NO_MODELS.name

# No deadline: an example may be the one that compiles a kernel.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
