"""These bounds limit what the product accepts. Each lies well past what a real product needs."""

MAX_RADIOS = 5000  # as many as rows: in a sheet with no radio column each row is a radio
MAX_CONFIGURATIONS = 5000
MAX_GROUPS = 100
MAX_GROUP_ROWS = 200_000  # each member of each group counts its radio's rows
MAX_CHAINS = 64
MAX_ANTENNAS = 50
MAX_GAINS = 100  # of one antenna
MAX_MODELS = 200
MAX_ANSWERS = 100
MAX_IMPORT_NOTES = 200
MAX_LABEL = 300
MAX_TEXT = 2000
MAX_JSON_DEPTH = 20
MAX_FILE_BYTES = 10 * 1024 * 1024
MAX_PDF_BYTES = 100 * 1024 * 1024  # a full test report holds photographs

FREQUENCY_MHZ = (0.001, 1_000_000)
POWER_DBM = (-150, 100)
POWER_MW = (1e-15, 1e10)
GAIN_DBI = (-100, 80)
DIAMETER_M = (0.01, 150)
EFFICIENCY = (0.01, 1)
TOLERANCE_DB = (0, 30)
LOSS_DB = (0, 100)
DUTY_PERCENT = (1e-9, 100)
DISTANCE_CM = (0.001, 10_000_000)
SPACING_CM = (0, 10_000_000)
FIELD_DBUV_M = (-60, 200)
FIELD_DISTANCE_M = (0.001, 10_000)
RATIO = (0, 1_000_000)
E_V_M = (0, 1_000_000)
H_A_M = (0, 100_000)
SAR_W_KG = (0, 100_000)
SAR_LIMIT_W_KG = (0.001, 100)
