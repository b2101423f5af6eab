"""The protocol's stated limits. The app checks the lengths too, before it records anything."""

#: A request's body, both as sent and after decompression.
BODY_BYTES = 16 * 2**20
TRIALS_PER_REQUEST = 200
OPS_PER_REQUEST = 5_000
OPS_PER_REPLY = 5_000
#: A reply ends early once its values and reasons hold this many characters.
REPLY_CHARACTERS = 2_000_000

PATH_LENGTH = 200
VALUE_LENGTH = 2_000
REASON_LENGTH = 500
REPLACES = 1_000

PHOTO_BYTES = 10 * 2**20
PHOTO_PIXELS = 25_000_000
