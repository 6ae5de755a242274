"""Settings for every test."""

from hypothesis import HealthCheck, settings

settings.register_profile(
    "kneser",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("kneser")
