/* The review plan, plan.ini. Its text becomes the source's "plan" property. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_plan_reader;
