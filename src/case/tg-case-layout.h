/* The names inside a case folder. */
#pragma once

#define TG_EVIDENCE_FOLDER "evidence"
#define TG_LOG_FOLDER "log"
#define TG_INDEX_FILE "index.db"

/* Holds an import's files until it has succeeded. Whatever a crash leaves there is rubbish. */
#define TG_INCOMING_FOLDER "incoming"
