/* CDISC ODM 1.1 to 2.0, with the audit extensions of Rave, OpenClinica, InForm and Viedoc. */
#pragma once

#include "import/tg-reader.h"

extern const TgReader tg_odm_reader;
