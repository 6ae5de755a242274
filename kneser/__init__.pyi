from . import lpcore as lpcore
from .common.errors import InvalidCertificate as InvalidCertificate
from .common.errors import InvalidInput as InvalidInput
from .common.errors import KneserError as KneserError
from .common.errors import LimitExceeded as LimitExceeded
from .common.errors import PreconditionError as PreconditionError
from .common.errors import SearchTimeout as SearchTimeout
from .common.run import Progress as Progress

__version__: str
