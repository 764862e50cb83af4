#pragma once

#include "core/tg-json-value.h"
#include "core/tg-json-writer.h"
