"use strict";

const reference = document.getElementById("reference");

SwaggerUIBundle({
  domNode: reference,
  url: reference.dataset.schema,
  defaultModelsExpandDepth: 0,
  // Otherwise it would ask a validator on the internet for a badge.
  validatorUrl: null,
  requestInterceptor(request) {
    // People paste the token alone.
    const sent = request.headers.Authorization;
    if (sent && !sent.includes(" ")) request.headers.Authorization = `Token ${sent}`;
    return request;
  },
});
