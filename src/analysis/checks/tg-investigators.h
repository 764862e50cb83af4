/* The check that each site had an authorised investigator whenever it recorded a value. */
#pragma once

#include "analysis/checks/tg-check-run.h"

void tg_check_find_sites_without_investigator (TgCheckRun *run);
