/* CDISC ODM 1.1 to 1.3.2, with the audit extensions of Medidata Rave and OpenClinica. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_odm_reader;
