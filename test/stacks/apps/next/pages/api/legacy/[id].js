export default function handler(request, response) {
  response.status(request.query.id === 'broken' ? 500 : 200).json({});
}
