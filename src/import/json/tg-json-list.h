#pragma once

#include "import/json/tg-json-input.h"
