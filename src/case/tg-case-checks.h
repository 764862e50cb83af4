#pragma once

#include "case/tg-case.h"
