/* The request loop of a guest that runs as a Linux process. */
#ifndef SKEWLINE_GUEST_MAILBOX_H
#define SKEWLINE_GUEST_MAILBOX_H

#include "cross/protocol.h"

static inline void mailbox_serve(guest_mailbox *mailbox) {
    guest_exchange *exchanges = (guest_exchange *)(mailbox + 1);
    const uint32_t count = mailbox->count;
    for (uint32_t index = 0; index < count; index++) {
        guest_handle(&exchanges[index].request, &exchanges[index].reply);
        *(volatile uint32_t *)&mailbox->answered = index + 1;
    }
}

#endif
