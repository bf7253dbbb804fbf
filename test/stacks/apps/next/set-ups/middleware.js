import { NextResponse } from 'next/server';

export default function middleware(request) {
  return request.nextUrl.pathname.startsWith('/private')
    ? new NextResponse(null, { status: 401 })
    : NextResponse.next();
}
