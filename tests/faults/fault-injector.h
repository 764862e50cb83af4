/* The environment variables that fault-injector.c describes. */
#pragma once

#define FAULT "TG_FAULT"
#define FAULT_FOLDER "TG_FAULT_FOLDER"
#define FAULT_NAMES_ONLY "TG_FAULT_NAMES_ONLY"

/* Written to standard error at the Nth call. A run without it has outlasted the sweep. */
#define FAULT_REACHED "[fault]\n"
