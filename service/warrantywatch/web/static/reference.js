"use strict";

SwaggerUIBundle({
  url: `${publicPath}/openapi.json`,
  dom_id: "#reference",
  deepLinking: true,
  validatorUrl: null,
  defaultModelsExpandDepth: 0,
  requestInterceptor: (request) => ({ ...request, headers: { ...request.headers, ...csrfHeader } }),
});
