export default async function Product({ params }) {
  const { id } = await params;
  if (id === 'broken') throw new Error('no such product');
  return <h1>Product {id}</h1>;
}
