import { eventHistory, waitingEvents } from '../parts/event-tables.js';
import { sendEvent } from '../parts/send-event.js';
import { button, heading } from '../parts/widgets.js';

export const eventsPage = () =>
  [heading('Events', button('Send an event', () => sendEvent({ event: 'STARTJOB' }))), waitingEvents(), eventHistory()];
