/* The names inside a case folder. */
#pragma once

#define TG_CASE_SUFFIX ".trailglass"

#define TG_EVIDENCE_FOLDER "evidence"
#define TG_LOG_FOLDER "log"
#define TG_INDEX_FILE "index.db"
#define TG_CACHE_FILE "cache.db"

/* These two exist only during a change, or until tg-incoming.h has cleared up after a crash. */
#define TG_NEXT_INDEX_FILE TG_INDEX_FILE ".new"
#define TG_INCOMING_FOLDER "incoming"
