export const loader = ({ params }) => params;

export default function Page({ loaderData }) {
  return <p>{loaderData.id}</p>;
}
